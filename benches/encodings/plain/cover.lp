% A vertex cover of least weight.
% Instance: weight/2, edge/2.
{ in(X) } :- weight(X,_).
:- edge(X,Y), not in(X), not in(Y).
#minimize{ W,X : in(X), weight(X,W) }.
#show in/1.
