% A row of doors, each of which one unknown key opens. The hand holds one key at a time.
#const doors = 1.
#const keys = 2.
door(1..doors). key(1..keys).
fluent(at(1..doors+1); empty).
fluent(open(D); held(K); fits(D,K)) :- door(D), key(K).
initially(at(1); empty).
either(D, fits(D,K)) :- door(D), key(K).
goal(at(doors+1)).

action(grab(K); drop(K))           :- key(K).
effect(grab(K), grab(K))           :- key(K).
requires(grab(K), empty)           :- key(K).
causes(grab(K), (held(K); -empty)) :- key(K).
effect(drop(K), drop(K))           :- key(K).
requires(drop(K), held(K))         :- key(K).
causes(drop(K), (empty; -held(K))) :- key(K).

action(turn).
effect(turn(D,K), turn)                       :- door(D), key(K).
given(turn(D,K), (at(D); held(K); fits(D,K))) :- door(D), key(K).
causes(turn(D,K), open(D))                    :- door(D), key(K).

action(pass(D))                     :- door(D).
effect(pass(D), pass(D))            :- door(D).
requires(pass(D), (at(D); open(D))) :- door(D).
causes(pass(D), (at(D+1); -at(D)))  :- door(D).
