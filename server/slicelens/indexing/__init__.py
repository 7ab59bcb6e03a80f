"""From source files to a linked program, kept up to date as the files change.

| module | job |
| --- | --- |
| `index` | Tracks which files need lowering, and has them lowered or loaded from the cache. |
| `lowering` | Lowers one file through a front end, reusing the units that are still valid. |
| `listing_change` | Decides which records stay valid when files are added or removed. |
| `worker_pool` | The parent's side of parallel lowering: starts workers and hands out files. |
| `worker_process` | The child's side: the main program of one worker. |
| `outside_names` | Finds the functions and variables that skipped files, such as C++, may use. |
| `linker` | Builds the program from the index's records, or updates it after an edit. |
| `linked_program` | The linker's result, which maps between functions and source text. |
| `criteria` | Resolves a cursor or a selection to an expression or statements. |
"""
