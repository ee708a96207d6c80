"""Structure that coordinates and tags reveal: rows and columns, planes, lines and sides."""
