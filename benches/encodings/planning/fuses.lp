% Any of the lamps may be on, and all must be off. Switching one may blow the fuse, and no switch
% may be touched until that is known to be whole.
#const lamps = 2.
lamp(1..lamps).
fluent(on(L); blown) :- lamp(L).
unknown(on(L)) :- lamp(L).
goal(-on(L)) :- lamp(L).

action(switch(L); mend) :- lamp(L).
requires(switch(L), -blown) :- lamp(L).
effect(A, A) :- action(A).
causes(switch(L), -on(L)) :- lamp(L).
risks(switch(L), blown)   :- lamp(L).
causes(mend, -blown).
