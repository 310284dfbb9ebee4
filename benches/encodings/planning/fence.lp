% Painting a fence, with uncertain effects: spraying a board may spatter the next ones, and may clog
% the nozzle.
#const boards = 2.
board(1..boards).
fluent(at(B); painted(B); spattered(B); clogged) :- board(B).
initially(at(1)).
goal(painted(B); -spattered(B)) :- board(B).

action(left; right; spray; wipe; rinse).
effect(walk(B,B-1), left)          :- board(B), board(B-1).
effect(walk(B,B+1), right)         :- board(B), board(B+1).
given(walk(B,C), at(B))            :- effect(walk(B,C),_).
causes(walk(B,C), (at(C); -at(B))) :- effect(walk(B,C),_).

requires(spray, -clogged).
effect(spray(B), spray)       :- board(B).
given(spray(B), at(B))        :- board(B).
causes(spray(B), painted(B))  :- board(B).
risks(spray(B), clogged)      :- board(B).
risks(spray(B), spattered(C)) :- board(B), board(C), |B-C| = 1.

effect(wipe(B), wipe)          :- board(B).
given(wipe(B), at(B))          :- board(B).
causes(wipe(B), -spattered(B)) :- board(B).
effect(rinse, rinse).
causes(rinse, -clogged).
