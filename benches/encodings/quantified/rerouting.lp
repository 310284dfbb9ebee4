% Keep the fewest links such that, whichever one fails, two calls can be routed over links of their own.
arc(X,Y,(X,Y); Y,X,(X,Y)) :- edge(X,Y).
#show keep/1.

%@exists
{ keep((X,Y)) } :- edge(X,Y).

%@forall
{ fails(L) : keep(L) } 1.

%@exists
{ uses(C,L) : call(C,_,_) } 1 :- keep(L), not fails(L).
reaches(C,X) :- call(C,X,_).
reaches(C,Y) :- reaches(C,X), arc(X,Y,L), uses(C,L).

%@constraint
:- call(C,_,Y), not reaches(C,Y).

%@global
:~ keep(L). [1,L]
