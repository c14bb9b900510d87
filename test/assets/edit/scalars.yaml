---
literal: | # kept as typed
    first
      indented

    last
stripped: |-
    one
    two
kept: |+
    text


folded: >
    Some long text that is
    folded over lines.

    A second paragraph.
indicator: |2
     starts with spaces
  and goes on
plain: a sentence that
    goes on
quoted: "tab\t and a line
    that goes on" # remark
below:
    # about the value
    on the next line
empty: # nothing yet
    # example: 1
list:
    -   name: wide
        note: >-
            folded
    # between
    -   - nested
        - |+
            more

    -
    -   [a, {b: c}, d: e]
flow: [
    one, # first
    # about two
    two,
    {three: 3},
]
last: 2 # the end
