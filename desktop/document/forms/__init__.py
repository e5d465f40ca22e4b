"""The form of an analysis as plain data. `contents.fields_of` lists its fields, and `desktop.ui.forms` draws them."""
