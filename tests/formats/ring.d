c Two nodes, with parallel arcs.
p ring 2 3
a 1 2 5 1
a 2 1 2.5 0
a 1 2 4 2
