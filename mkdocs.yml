site_name: stabenc
site_description: Verified encoding circuits for any qubit stabilizer code
site_dir: build/site
strict: true
use_directory_urls: false
exclude_docs: |
  *.py
  __pycache__/
hooks:
  - docs/site/home.py
  - docs/site/diagrams.py
  - docs/site/tables.py
watch: [README.md, stabenc]

validation:
  nav:
    omitted_files: warn
    absolute_links: warn
  links:
    anchors: warn
    absolute_links: warn
    unrecognized_links: warn

theme:
  name: material
  font: false
  features:
    - navigation.sections
    - navigation.footer
    - search.highlight
extra_css: [site/style.css]
extra_javascript: [site/search.js]

markdown_extensions:
  - tables
  - toc:
      permalink: true
      toc_depth: 3
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            line_length: 100
            members_order: source
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_signature_annotations: true
            show_source: false

nav:
  - Home: index.md
  - tutorial.md
  - Building:
      - construction.md
      - optimizing.md
      - subsystem-codes.md
      - devices.md
      - recovery.md
      - noise.md
  - Checking:
      - verifying.md
      - published-circuits.md
      - fault-tolerance.md
      - gates-and-rounds.md
      - symmetries.md
  - Files and batches:
      - formats.md
      - circuit-files.md
      - batches.md
  - Looking up:
      - command-line.md
      - api.md
      - reference.md
  - The project:
      - benchmarks.md
      - architecture.md
      - licence.md
