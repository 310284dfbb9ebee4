% Proper colourings with three colours.
% Instance: node/1, edge/2.
1 { colour(X,1..3) } 1 :- node(X).
:- edge(X,Y), colour(X,C), colour(Y,C).
