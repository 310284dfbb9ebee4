% Each of two reports is believed if the other is known. G91 lets them support each other.
fire :- &k{ alarm }.
alarm :- &k{ fire }.
