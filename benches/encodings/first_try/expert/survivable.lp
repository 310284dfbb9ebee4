% One copy for each link that may be cut.
{ build(X,Y) } :- link(X,Y,_).
case((X,Y)) :- link(X,Y,_).
online(C,X) :- case(C), root(X).
online(C,Y) :- online(C,X), build(X,Y), C != (X,Y).
online(C,X) :- online(C,Y), build(X,Y), C != (X,Y).
:- case(C), terminal(X), not online(C,X).
:~ build(X,Y), link(X,Y,P). [P,X,Y]
#show build/2.
