% A lift on an unknown floor must take guests on unknown floors to floor 1.
#const floors = 3.
#const guests = 1.
floor(1..floors). guest(1..guests).
fluent(lift(F)) :- floor(F).
fluent(waits(G,F); rides(G); out(G)) :- guest(G), floor(F).
either(lift, lift(F)) :- floor(F).
either(G, waits(G,F)) :- guest(G), floor(F), F > 1.
goal(out(G)) :- guest(G).

action(up; down; open).
effect(move(F,F+1), up)   :- floor(F), floor(F+1).
effect(move(F,F-1), down) :- floor(F), floor(F-1).
given(move(F,T), lift(F))              :- effect(move(F,T),_).
causes(move(F,T), (lift(T); -lift(F))) :- effect(move(F,T),_).

effect(enter(G,F), open)                    :- guest(G), floor(F).
given(enter(G,F), (lift(F); waits(G,F)))    :- guest(G), floor(F).
causes(enter(G,F), (rides(G); -waits(G,F))) :- guest(G), floor(F).
effect(exit(G), open)                 :- guest(G).
given(exit(G), (lift(1); rides(G)))   :- guest(G).
causes(exit(G), (out(G); -rides(G)))  :- guest(G).
