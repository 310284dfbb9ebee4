% Sets of servers such that each other node can pick one next to it. The picks are projected away.
% Instance: node/1, edge/2.
near(X,Y ; Y,X) :- edge(X,Y).
{ server(X) } :- node(X).
1 { picks(X,Y) : near(X,Y), server(Y) } 1 :- node(X), not server(X).
#show server/1.
