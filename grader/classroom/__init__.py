"""The files of a class: roster, answers, overrides and the record of what was issued."""
