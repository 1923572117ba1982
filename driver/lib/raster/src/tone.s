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

; With the source's bank as the data bank: Y walks the source, and X the target.
.macro OPEN_TONING
        ldx r12
        lda a:8,x
        sta table
        lda a:10,x
        sta table + 2
        lda a:4,x
        clc
        adc a:12,x
        sta end
        ldy a:0,x
        lda a:1,x
        phb
        pha
        lda a:4,x
        tax
        plb
        plb
.endmacro

; Passes `words` words of the source if they all equal the last.
.macro PASS_SAME words, otherwise
        lda last_word
.repeat words, word
        cmp a:2 * word,y
        bne otherwise
.endrepeat
        tya
        adc #2 * words - 1      ; the carry is set
        tay
.endmacro

; Four bytes of dots at a time while the pixels stay the same. Bare paper is only passed over.
.proc add_tone
table   = r14
last_word = t0
last_dots = t1
twice   = t2
end     = t3
source  = t4
        OPEN_TONING
        lda a:0,y
        bra look_up

bare:   PASS_SAME 4, single
        txa
        adc #4
        tax
        cpx end
        bcc bare
done:   plb
        rts

flat:   PASS_SAME 4, single
.repeat 2, half
        lda twice
        ora f:DATA_LONG + 2 * half,x
        sta f:DATA_LONG + 2 * half,x
.endrepeat
        txa
        adc #4
        tax
        cpx end
        bcc flat
        bra done

single: lda a:0,y
        cmp last_word
        beq put
look_up:
        sta last_word
        sty source
        and #$FF
        tay
        lda [table],y
        sta last_dots
        lda last_word + 1
        and #$FF
        tay
        lda [table],y
        eor last_dots
        and #$0F
        eor last_dots
        and #$FF
        sta last_dots
        ldy source
put:    lda last_dots
        ora f:DATA_LONG,x
        sta f:DATA_LONG,x
        iny
        iny
        inx
        txa
        eor end
        and #3
        bne single
        cpx end
        beq done
        lda last_dots
        bne :+
        jmp bare
:       xba
        ora last_dots
        sta twice
        jmp flat
.endproc

; The same for four inks, two bytes at a time.
.proc tone_column
table   = r14                   ; cyan and magenta
second_table = t5               ; yellow and black
last_word = t0
inks    = t1                    ; four bytes
end     = t3
second_word = t4
twice   = r0                    ; with r2, r3 and t6: each ink's byte twice
ROW     = 368
.macro ADD_DOTS byte, mask
        lda a:byte,x
        and #$FF
        asl a
        asl a
        tay
  .repeat 2, half
        lda (table + half * (second_table - table)),y
    .if byte <> 0
        eor inks + 2 * half
        and #mask
        eor inks + 2 * half
    .endif
        sta inks + 2 * half
  .endrepeat
.endmacro
        OPEN_TONING
        lda table
        inc a
        inc a
        sta second_table
        bra one

bare:   PASS_SAME 4, one
        inx
        inx
        cpx end
        bcc bare
done:   plb
        rts

flat:   PASS_SAME 4, one
        lda twice
        sta f:DATA_LONG,x
        lda r2
        sta f:DATA_LONG + ROW,x
        lda r3
        sta f:DATA_LONG + 2 * ROW,x
        lda t6
        sta f:DATA_LONG + 3 * ROW,x
        inx
        inx
        cpx end
        bcc flat
        bra done

one:    stx r12
        tyx
        ADD_DOTS 0, 0
        lda a:0,x
        sta last_word
        cmp a:1,x
        bne mixed
        cmp a:2,x
        beq put
mixed:  ADD_DOTS 1, $3030
        ADD_DOTS 2, $0C0C
        ADD_DOTS 3, $0303
put:    lda a:2,x
        sta second_word
        txy
        ldx r12
        sep #$20
.repeat 4, ink
        lda inks + ink
        sta f:DATA_LONG + ROW * ink,x
.endrepeat
        rep #$21
        tya
        adc #4
        tay
        inx
        cpx end
        bne :+
        jmp done
:       txa
        eor end
        lsr a
        bcs again               ; no pair may pass the end
        lda second_word
        cmp last_word
        beq same
again:  jmp one
same:   lda inks
        ora inks + 2
        bne :+
        jmp bare
:       sep #$20
        lda inks
        sta twice
        sta twice + 1
        lda inks + 1
        sta r2
        sta r2 + 1
        lda inks + 2
        sta r3
        sta r3 + 1
        lda inks + 3
        sta t6
        sta t6 + 1
        rep #$20
        jmp flat
.endproc
