"""Makes a co-expression network of a table of genes by samples."""
