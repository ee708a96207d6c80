"""Codes with known parameters, as a family of `demforge gen`, its flags, and (n, k, d).

d is the lesser of the X and the Z distance. The values are the published ones, except for the d of [[72,8,9]],
[[225,21,12]] and [[36,3,3]], which comes from an exact search, and of [[175,19,10]], which is published as a bound.
"""

NOTE_CODES = [
    ("trivariate", {"torus": "3,5", "a": "x+z^4", "b": "x+y^2+z^2"}, (30, 4, 5)),
    ("gb", {"size": 23, "a": "1+x^5+x^8+x^12", "b": "1+x+x^5+x^7"}, (46, 2, 9)),
    ("gb", {"size": 24, "a": "1+x^2+x^8+x^15", "b": "1+x^2+x^12+x^17"}, (48, 6, 8)),
    ("gb", {"size": 30, "a": "1+x^6+x^10+x^13", "b": "1+x^12+x^16+x^25"}, (60, 6, 10)),
    ("coprime", {"torus": "2,27", "a": "pi^2+pi^5+pi^44", "b": "pi^8+pi^14+pi^47"}, (108, 12, 6)),
    ("coprime", {"torus": "7,9", "a": "1+pi+pi^58", "b": "pi^3+pi^16+pi^44"}, (126, 12, 10)),
    ("2bga", {"metacyclic": "6,2,-1", "a": "1+r^4", "b": "1+sr^4+r^3+r^4+sr^2+r"}, (24, 8, 3)),
    ("2bga", {"metacyclic": "10,2,-1", "a": "1+r^2", "b": "1+sr^4+r^5+r^2+sr^6+r"}, (40, 8, 5)),
    ("2bga", {"metacyclic": "9,4,-1", "a": "1+r", "b": "1+s+r^6+s^3r+sr^7+s^3r^5"}, (72, 8, 9)),
    ("lp", {"size": 7, "a": "0 0 0 0; 0 1 2 5; 0 6 3 1"}, (175, 19, 10)),
    ("lp", {"size": 9, "a": "0 0 0 0; 0 1 6 7; 0 4 5 2"}, (225, 21, 12)),
    ("tricycle", {"torus": "3,2,2", "a": "1+xyz", "b": "1+x^2z", "c": "1+x^2y"}, (36, 3, 3)),
    ("tricycle", {"torus": "4,3,2", "a": "1+y+xy^2", "b": "1+yz+x^2y^2", "c": "1+xy^2z+x^2y"}, (72, 6, 6)),
    ("colour", {"size": 3}, (7, 1, 3)),
    ("colour", {"size": 5}, (19, 1, 5)),
    ("colour", {"size": 5, "lattice": "4.8.8"}, (17, 1, 5)),
    ("colour", {"size": 7, "lattice": 488}, (31, 1, 7)),
    ("colour", {"size": 9}, (61, 1, 9)),
    ("surface", {"size": 3}, (9, 1, 3)),
    ("surface", {"size": 5}, (25, 1, 5)),
]
