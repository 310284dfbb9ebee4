% The fewest phasor units that observe a power grid when any one line trips. A unit observes its bus and
% the next ones. At a passive bus, Kirchhoff's law gives the last unobserved neighbour.
% Instance: site/1, link/2, passive/1.
unit(B) :- site(B), &m{ unit(B) }.

{ trips(A,B) : link(A,B) } 1.
live(A,B ; B,A) :- link(A,B), not trips(A,B).
observed(B) :- unit(B).
observed(B) :- unit(A), live(A,B).
observed(B) :- passive(A), observed(A), live(A,B), observed(C) : live(A,C), C != B.
blind :- site(B), not observed(B).
:- &m{ blind }.

:~ &k{ unit(B) }. [1,B]
#show unit/1.
