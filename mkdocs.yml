# The manual as a site: mkdocs build --strict
site_name: basesimp
site_description: Heat loss from basements and slabs, as a component for any building simulation
site_dir: build/site
use_directory_urls: false
hooks: [.ci/site_hooks.py]

theme:
  name: readthedocs
  highlightjs: false

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight: {noclasses: true}
  - pymdownx.superfences
  - toc: {permalink: true}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            extensions: [.ci/site_keys.py]
            heading_level: 3
            show_root_toc_entry: false
            show_source: false
            show_labels: false
            merge_init_into_class: true
            separate_signature: true
            filters: ["!^_"]

not_in_nav: |
  /adapters/
  /basesimp/
  /examples/

nav:
  - Start:
      - basesimp: README.md
      - docs/tutorial.md
      - docs/editor.md
      - docs/engines.md
      - docs/gallery.md
      - docs/glossary.md
  - Use:
      - docs/how-sure.md
      - docs/weather.md
      - docs/variants.md
      - docs/houses.md
      - docs/rooms.md
      - docs/rating.md
      - docs/systems.md
      - docs/imports.md
      - docs/field.md
  - Hosts:
      - docs/hosts/README.md
      - docs/hosts/energyplus.md
      - docs/hosts/doe-buildings.md
      - docs/hosts/modelica.md
      - docs/hosts/buildings.md
      - docs/hosts/fmpy.md
      - docs/hosts/pyfmi.md
      - docs/hosts/c.md
      - docs/hosts/matrices.md
  - Reference:
      - docs/case-file.md
      - docs/reference.md
      - docs/python.md
      - docs/limits.md
  - Evidence:
      - docs/method.md
      - docs/validation.md
      - docs/performance.md
  - Contribute:
      - CONTRIBUTING.md
      - docs/architecture.md
