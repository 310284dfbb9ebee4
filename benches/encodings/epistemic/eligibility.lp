% Scholarship eligibility. A student is interviewed when the records settle nothing.
% Instance: student/1, and facts and disjunctions over high/1, fair/1 and minority/1.
 eligible(S) :- student(S), high(S).
 eligible(S) :- student(S), fair(S), minority(S).
-eligible(S) :- student(S), -fair(S), -high(S).

interview(S) :- student(S), not &k{ eligible(S) }, not &k{ -eligible(S) }.

#show interview/1.
