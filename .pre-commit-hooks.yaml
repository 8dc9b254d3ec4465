- id: parsemend-check
  name: parsemend check
  description: Reports syntax errors in the files of every language that Parsemend knows here.
  entry: parsemend check --skip-unknown
  language: python
  types: [text]
  require_serial: true
- id: parsemend-format
  name: parsemend format
  description: Lays those files out.
  entry: parsemend format --skip-unknown
  language: python
  types: [text]
  require_serial: true
