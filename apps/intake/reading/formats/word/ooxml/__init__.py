"""The parts of a .docx file, and what their XML means: styles, lists, fields, drawings and tracked changes."""
