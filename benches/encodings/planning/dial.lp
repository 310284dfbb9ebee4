% A dial at an unknown position must be brought to 1. It turns one way, and a knock moves it from 0
% to 1 but from nowhere else. This is Cerny's automaton: the shortest plan has (marks - 1)^2 actions.
#const marks = 3.
mark(0..marks-1).
fluent(at(X)) :- mark(X).
either(dial, at(X)) :- mark(X).
goal(at(1)).

action(turn; knock).
effect(move(X, (X+1) \ marks, turn), turn) :- mark(X).
effect(move(0, 1, knock), knock).
given(move(X,Y,A), at(X))            :- effect(move(X,Y,A),_).
causes(move(X,Y,A), (at(Y); -at(X))) :- effect(move(X,Y,A),_).
