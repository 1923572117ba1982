; r13:r12 is the far record, r14 the near value, and r15 the field's offset and size.
; Leaves X at the near value, Y at the field and the count of words in r14.
.proc start_span
        ldx r14
        lda r15
        and #$FF
        lsr a
        sta r14
        lda r15
        xba
        and #$FF
        tay
        rts
.endproc

.proc read_words
        jsr start_span
word:   lda [r12],y
        sta a:0,x
        inx
        inx
        iny
        iny
        dec r14
        bne word
        rts
.endproc

.proc write_words
        jsr start_span
word:   lda a:0,x
        sta [r12],y
        inx
        inx
        iny
        iny
        dec r14
        bne word
        rts
.endproc
