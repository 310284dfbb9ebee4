% Scholarship eligibility. Whoever is neither known to be eligible nor known not to be is
% interviewed.
 eligible(S) :- high(S).
 eligible(S) :- fair(S), minority(S).
-eligible(S) :- -fair(S), -high(S).

interview(S) :- student(S), not &k{ eligible(S) }, not &k{ -eligible(S) }.

% The records of Mike and Noor say only that their grades are fair or high.
student(mike).  fair(mike) ; high(mike).
student(noor).  fair(noor) ; high(noor).  minority(noor).
student(olga). -fair(olga). -high(olga).

#show interview/1.
#show eligible/1.
