% Many tiny parts: each of n lockers may be full, and is marked or not by a guess of its own.
#const n = 3.
locker(1..n).
full(L) ; empty(L) :- locker(L).
marked(L) :- locker(L), not &k{ plain(L) }.
plain(L)  :- locker(L), not &k{ marked(L) }.
safe(L) :- marked(L).
safe(L) :- empty(L).
:- locker(L), L \ 2 = 0, not &k{ safe(L) }.
#show marked/1.
