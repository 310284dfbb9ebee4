% Survivable network design: the cheapest links that keep all terminals connected when any one is cut.
% Instance: link/3 (site, site, price), terminal/1, root/1.
{ build(X,Y) } :- link(X,Y,_).
:- link(X,Y,_), build(X,Y), not &k{ build(X,Y) }.
:- link(X,Y,_), not build(X,Y), &m{ build(X,Y) }.

{ cut(X,Y) : link(X,Y,_) } 1.
up(X,Y) :- build(X,Y), not cut(X,Y).
up(Y,X) :- up(X,Y).
online(X) :- root(X).
online(Y) :- online(X), up(X,Y).
:- terminal(X), not &k{ online(X) }.

:~ &k{ build(X,Y) }, link(X,Y,P). [P,X,Y]
#show build/2.
