% A robot somewhere in a hallway must reach its dock. Walking into a wall leaves it where it is.
#const cells = 5.
#const dock = 1.
cell(1..cells).
fluent(at(X)) :- cell(X).
either(robot, at(X)) :- cell(X).
goal(at(dock)).

action(go(-1; 1)).
effect(move(X,X+D), go(D))         :- action(go(D)), cell(X), cell(X+D).
given(move(X,Y), at(X))            :- effect(move(X,Y),_).
causes(move(X,Y), (at(Y); -at(X))) :- effect(move(X,Y),_).
