"""What decides how a module is read: the names of extensions, and the places where they are turned on."""
