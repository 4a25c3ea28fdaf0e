"""One module for each kind of model file. Each gives its meshes in the file's own axes and units."""
