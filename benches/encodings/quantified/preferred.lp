% Has an argumentation framework a preferred extension without the argument 1?
#show in/1.

%@exists
{ in(X) } :- node(X), X != 1.
beaten(Y) :- in(X), edge(X,Y).
:- in(X), beaten(X).
:- in(Y), edge(X,Y), not beaten(X).

%@forall
{ more(X) } :- node(X).
:- in(X), not more(X).
answered(Y) :- more(X), edge(X,Y).
:- more(X), answered(X).
:- more(Y), edge(X,Y), not answered(X).

%@constraint
:- more(X), not in(X).
