% Independent sets of one to five nodes. One sum joins the whole graph.
% Instance: node/1, edge/2.
1 { in(X) : node(X) } 5.
:- edge(X,Y), in(X), in(Y).
