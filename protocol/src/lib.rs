//! Messages, codecs, framing and the members' client of the Cedola bond venue.
