; Turning a band's pixels into dots.

; Most words of a band equal the one before, and then so do their dots.
.proc tone
source  = r2
table   = r14
first_mask = t0
second_mask = t1
last_word = t2
last_dots = t3
end     = t4
twice   = t5
        ldy r12
.repeat 2, half
        lda a:0 + 2 * half,y
        sta source + 2 * half
        lda a:8 + 2 * half,y
        sta table + 2 * half
        lda a:14 + 2 * half,y
        sta first_mask + 2 * half
.endrepeat
        lda a:12,y
        asl a
        sta end
        ldx a:4,y
        phb
        lda a:5,y
        pha
        plb
        plb
        ldy #0
        lda [source]
        bra look_up

; Four words at a time, while they stay the same.
run:    lda last_word
.repeat 4
        cmp [source],y
        bne broken
        iny
        iny
.endrepeat
        lda twice
        sta a:0,x
        sta a:2,x
.repeat 4
        inx
.endrepeat
        cpy end
        bcc run
done:   plb
        rts

broken: tya
        and #$FFF8
        tay
single: lda [source],y
        cmp last_word
        bne look_up
        lda last_dots
        bra put
look_up:
        sta last_word
        sty r12
        and #$FF
        tay
        lda [table],y
        and first_mask
        sta last_dots
        lda last_word + 1
        and #$FF
        tay
        lda [table],y
        and second_mask
        ora last_dots
        sta last_dots
        ldy r12
put:    sta a:0,x
        inx
        iny
        iny
        tya
        and #7
        bne single
        cpy end
        beq done
        lda last_dots
        xba
        ora last_dots
        sta twice
        bra run
.endproc

; Takes a word as it comes, and a pair of words at once if both equal the one before.
.proc tone_inks
source  = r2
table   = r14                   ; cyan and magenta
second_table = t5               ; yellow and black
last_word = t0
inks    = t1                    ; four bytes
end     = t3
offset  = t4
ROW     = 368
        ldy r12
        lda a:0,y
        sta source
        lda a:2,y
        sta source + 2
        lda a:8,y
        sta table
        inc a
        inc a
        sta second_table
        lda a:10,y
        sta table + 2
        sta second_table + 2
        lda a:12,y
        asl a
        sta end
        ldx a:4,y
        ldy #0
        lda [source]
look_up:
        sta last_word
        sty offset
        and #$FF
        asl a
        asl a
        tay
        lda [table],y
        sta inks
        lda [second_table],y
        sta inks + 2
        lda last_word + 1
        and #$FF
        asl a
        asl a
        tay
        lda [table],y
        eor inks
        and #$0F0F
        eor inks
        sta inks
        lda [second_table],y
        eor inks + 2
        and #$0F0F
        eor inks + 2
        sta inks + 2
        ldy offset
put:    sep #$20
.repeat 4, ink
        lda inks + ink
        sta a:ROW * ink,x
.endrepeat
        rep #$20
        inx
        iny
        iny
next:   cpy end
        beq done
        lda [source],y
        cmp last_word
        bne look_up
        iny
        iny
        cpy end
        beq one_more
        cmp [source],y
        bne one_more
        sep #$20
.repeat 4, ink
        lda inks + ink
        sta a:ROW * ink,x
        sta a:ROW * ink + 1,x
.endrepeat
        rep #$20
        inx
        inx
        iny
        iny
        bra next
one_more:
        dey
        dey
        bra put
done:   rts
.endproc
