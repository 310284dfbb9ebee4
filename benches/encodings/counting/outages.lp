% World views: sizes for all servers such that no single crash spreads. It spreads from a small
% server to a neighbour that is not large. One atom, `spreads`, joins the whole graph.
% Instance: node/1, edge/2.
size(X,S) :- node(X), S = (small;medium;large), &m{ size(X,S) }.
:- node(X), not 1 { size(X,_) } 1.
near(X,Y ; Y,X) :- edge(X,Y).

{ crashed(X) : node(X) } 1.
spreads :- crashed(X), size(X,small), near(X,Y), not size(Y,large).
:- &m{ spreads }.
