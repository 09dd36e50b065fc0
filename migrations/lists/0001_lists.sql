-- The gate's vehicles, customers and products. Tickets hold their own copy of each name.
CREATE TABLE entries (
    list TEXT NOT NULL,
    name TEXT NOT NULL,
    code TEXT,
    customer TEXT,
    product TEXT,
    note TEXT,
    PRIMARY KEY (list, name)
) STRICT, WITHOUT ROWID;
