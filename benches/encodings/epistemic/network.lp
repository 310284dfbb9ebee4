% Reinforce at most `budget` links so that the source still reaches every site when any `faults`
% of the others break. One of the three network_*.lp files says how a link breaks.
% Instance: site/1, source/1, link/2.
#const budget = 1.
#const faults = 1.

reinforce(X,Y) :- link(X,Y), not &k{ not reinforce(X,Y) }.
:- #count{ X,Y : reinforce(X,Y) } > budget.
:- #count{ X,Y : broken(X,Y) } > faults.

usable(X,Y) :- link(X,Y), not broken(X,Y).
usable(X,Y) :- reinforce(X,Y).
reached(X) :- source(X).
reached(Y) :- reached(X), usable(X,Y).
reached(X) :- reached(Y), usable(X,Y).

cut :- site(X), not reached(X).
:- not &k{ not cut }.

#show reinforce/2.
