"""What a circuit makes, and where: its code, its inputs and its layout. All of it is proposed to the verifier."""
