"""Shows a small window from which one file can be dragged, as from a file manager: python3 drag.py FILE"""

import sys
from pathlib import Path

import gi

gi.require_version("Gdk", "3.0")
gi.require_version("Gtk", "3.0")
from gi.repository import Gdk, Gtk  # the versions must be chosen first

path = Path(sys.argv[1]).resolve()
source = Gtk.Button(label=path.name)
source.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
source.drag_source_add_uri_targets()
source.connect("drag-data-get", lambda _widget, _context, data, *_: data.set_uris([path.as_uri()]))
source.connect("drag-end", Gtk.main_quit)
window = Gtk.Window(title="Files", child=source)
window.set_keep_above(True)
window.show_all()
Gtk.main()
