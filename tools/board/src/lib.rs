//! The live tables, questions and commands behind the console of the Cedola bond venue.
