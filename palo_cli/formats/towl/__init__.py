"""The abstract syntax of tOWL, from tables III and IV of Milea, Frasincar and Kaymak (2012)."""
