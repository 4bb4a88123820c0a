"""Where a plan's qubits and outcomes go in the registers of Qiskit and OpenQASM."""


class Qubits:
    """One register or several. `numbers` has the circuit's qubit for each of the plan's."""

    def __init__(self, plan, rng, *, may_shuffle=True):
        cut = rng.randint(1, plan.width - 1)
        self.sizes = rng.choice([{"q": plan.width}, {"a": cut, "b": plan.width - cut}])
        self.operands = [f"{name}[{index}]" for name, size in self.sizes.items() for index in range(size)]
        self.names = self.operands if len(self.sizes) > 1 else list(map(str, range(plan.width)))
        self.numbers, self.layout = list(range(plan.width)), None
        if may_shuffle and rng.random() < 0.6:
            rng.shuffle(self.numbers)
            self.layout = self.numbers[: plan.n]


class Bits:
    """A bit is a register's name and an index. It may be written again once nothing is left to read it."""

    def __init__(self, plan, rng, *, read_alone=False):
        """With `read_alone`, each outcome that a condition reads has a register to itself."""
        self.rng, self.read_alone = rng, read_alone
        self.read = plan.declared_labels().union(*(each.labels for each in plan.conditionals()))
        self.sizes, self.by_label, self.free = {}, {}, []

    def new_register(self, size):
        name = f"c{len(self.sizes)}"
        self.sizes[name] = size
        return name

    def for_label(self, label):
        is_read = label in self.read
        if self.free and not (is_read and self.read_alone) and self.rng.random() < 0.7:
            bit = self.rng.choice(self.free)
        else:
            size = self.rng.randint(1, 3)
            bit = self.new_register(size), self.rng.randrange(size)
            if not (is_read and self.read_alone):
                self.free += [(bit[0], index) for index in range(size)]
        if is_read and bit in self.free:
            self.free.remove(bit)
        self.by_label[label] = bit
        return bit

    def is_alone(self, label):
        """Whether the rest of its register is all 0. If so, it stays that way."""
        bit = self.by_label[label]
        if any(other[0] == bit[0] and other != bit for other in self.by_label.values()):
            return False
        self.free = [other for other in self.free if other[0] != bit[0]]
        return True

    def name(self, label):
        return "{}[{}]".format(*self.by_label[label])
