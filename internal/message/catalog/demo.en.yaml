# Apart from the shop's words, all of which a real shop's page holds.
about: "A demo of plangraph. The plans are invented, and nothing is sold."
