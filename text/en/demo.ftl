demo-week-is-simulated = This is the demo. Its first week of records is made up, and all that follows comes from simulated instruments
demo-cannot-write-week = cannot write the demo's week of history
demo-folder-not-empty = { $folder } is not empty, and a simulated past is written only to a new folder
demo-weighings-not-stored = the simulated "{ $instrument }" did not store its weighings of the past week
