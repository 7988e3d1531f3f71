// arm64 code for account.swift. makeAccount has a mistake on purpose: it stores a word for a field of one byte.

_makeAccount:
    stp x0, xzr, [x8]
    stp xzr, xzr, [x8, #16]
    str xzr, [x8, #32]
    ret

_fee:
    tbnz x0, #63, 1f
    lsr x0, x0, #7
    ret
1:  adr x21, negativeAmount
    ret

    .data
negativeAmount:
    .quad 0
