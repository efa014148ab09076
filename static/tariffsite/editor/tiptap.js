// Tiptap and ProseMirror, as django-prose-editor ships them. A path needs no import map, which our policy would refuse.
export * from "../../django_prose_editor/editor.js";
