"""From text to tokens to a tree. A module with a .pxd file beside it is compiled where that is possible."""
