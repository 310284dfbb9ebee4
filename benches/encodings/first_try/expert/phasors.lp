% One copy for each line that may trip, and one for none.
{ unit(B) } :- site(B).
case(none).
case((A,B)) :- link(A,B).
live(T,A,B ; T,B,A) :- case(T), link(A,B), T != (A,B).
observed(T,B) :- case(T), unit(B).
observed(T,B) :- unit(A), live(T,A,B).
observed(T,B) :- passive(A), observed(T,A), live(T,A,B), observed(T,C) : live(T,A,C), C != B.
:- case(T), site(B), not observed(T,B).
:~ unit(B). [1,B]
#show unit/1.
