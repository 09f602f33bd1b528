"""The work of a run, piece by piece, with no scheduler in it.

What has been built is recorded on disk under a key, the hash of all that it was made from. So any process can build any
piece, and a version can take its parts from several runs.
"""
