% Graph colouring.
% Instance: node/1, edge/2.
#const colours = 3.
1 { colour(X,1..colours) } 1 :- node(X).
:- edge(X,Y), colour(X,C), colour(Y,C).
#show colour/2.
