"""Tables with one gene a row: experiments and aliases, and which node each row is."""
