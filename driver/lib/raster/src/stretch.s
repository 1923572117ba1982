; Enlarges a row of screen pixels. `stylewriter_page::stretch::stretch` is its twin, and has the reasons.

EDGES_PATTERNS = 16
EDGES_SINGLES  = 32

.proc enlarge_row
source  = r2
window  = t0                    ; three bytes: the one being enlarged, between its neighbours
at      = t2                    ; with t3
pattern = t4                    ; a byte, twice over
filled  = t5
index   = t6
nibble  = r0
count   = r4                    ; these are as the source row has them
last    = r5
index_mask = r6
is_640  = r7
step    = r8                    ; with r9
next_pattern = r11
byte_at = r12
row     = r13
row_bytes = r14
edges   = r15
.repeat 6, n
        pei (r4 + 2 * n)
.endrepeat
        ldx r12
.repeat 6, n
        lda a:10 + 2 * n,x
        sta count + 2 * n
.endrepeat
        lda a:0,x
        sta source
        lda a:2,x
        sta source + 2
        lda a:4,x
        clc
        adc #$8000
        sta at
        lda a:6,x
        adc #0
        sta at + 2
        stz pattern
        stz filled
        lda a:8,x
        and index_mask
        tay
        lda [source],y
        sta window + 1
        lda #1
        sta index
        jsr fetch
        bra more
flat:   jsr advance
        jsr advance
stepped:
        dec count
more:   lda count
        beq done
        lda window + 1
        sta window
        inc index
        jsr fetch
        lda window
        cmp pattern
        beq flat
        xba
.repeat 4
        lsr a
.endrepeat
        ldx #0
        jsr add_nibble
        lda window + 1
        ldx #2
        jsr add_nibble
        bra stepped
done:   lda pattern
        ldx at + 2
        jsr change
.repeat 6, n
        pla
        sta r9 - 2 * n
.endrepeat
        rts

fetch:  lda index
        cmp last
        bcc :+
        lda last
:       and index_mask
        tay
        lda [source],y
        sta window + 2
        rts

; The nibble is in A, and X is the place in the window of the byte on its side.
add_nibble:
        and #15
        tay
        lda (edges),y
        lsr a
        bcc whole
        sty nibble
        tya
.repeat 4
        asl a
.endrepeat
        ora nibble
        sep #$20
        .a8
        cmp window,x
        beq whole
        cmp window + 1
        bne unlike
        eor window
        and #$0F
        beq whole
        lda window + 1
        eor window + 2
        and #$F0
        beq whole
        .a16
unlike: rep #$20
        tya
        lsr a
        lsr a
        ora #EDGES_SINGLES
        tay
        lda (edges),y
        ldx at + 2
        jsr change
        lda nibble
        and #3
        ora #EDGES_SINGLES + 4
        tay
        lda step + 2
        lsr a
        tax
        lda step
        ror a
        clc
        adc at
        txa
        adc at + 2
        tax
        lda (edges),y
        bra :+
whole:  rep #$20
        tya
        ora #EDGES_PATTERNS
        tay
        lda (edges),y
        ldx at + 2
        sep #$20
        cmp pattern
        rep #$20
        beq advance
:       jsr change
advance:
        lda at
        clc
        adc step
        sta at
        lda at + 2
        adc step + 2
        sta at + 2
        rts

; From pixel X on, the row repeats the byte in A.
change: sta next_pattern
        txa
        bpl :+
        lda #0
:       ldy is_640
        bne :+
        asl a
:       tax
        lsr a
        lsr a
        cmp row_bytes
        bcc :+
        lda row_bytes           ; past the end, the last byte only gets the old pattern
        dec a
        ldx #4
        bra :++
:       pha
        txa
        and #3
        tax
        pla
:       sta byte_at
        ldy filled
        lda pattern
        bra :++
:       sta (row),y
        iny
        iny
:       cpy byte_at
        bcc :--
        sep #$20
        bne :+
        sta (row),y
:       ldy byte_at
        lda next_pattern
        sta pattern
        sta pattern + 1
        eor (row),y
        and f:CODE_LONG + from_quarter,x
        eor (row),y
        sta (row),y
        rep #$20
        iny
        sty filled
        rts

from_quarter:
        .byte $FF, $3F, $0F, $03, $00
.endproc
