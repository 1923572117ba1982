; C's memory functions, within the data bank. Each leaves its first argument in r12.

.proc memcpy
        lda r14
        beq done
        dec a
        ldx r13
        ldy r12
        .byte $54, DATA_BANK, DATA_BANK         ; mvn
done:   rts
.endproc

.proc memmove
        lda r13
        cmp r12
        bcc backwards
        jmp memcpy
backwards:
        lda r14
        beq done
        dec a
        sta r14
        adc r13
        tax
        lda r14
        adc r12
        tay
        lda r14
        .byte $44, DATA_BANK, DATA_BANK         ; mvp
done:   rts
.endproc

; Stores one byte, and lets `mvn` spread it.
.proc memset
        lda r14
        beq done
        sep #$20
        lda r13
        sta (r12)
        rep #$20
        lda r14
        dec a
        beq done
        dec a
        ldx r12
        txy
        iny
        .byte $54, DATA_BANK, DATA_BANK
done:   rts
.endproc

.proc memcmp
        ldy #0
        tya
        sep #$20
next:   cpy r14
        beq same
        lda (r12),y
        cmp (r13),y
        bne differ
        iny
        bra next
same:   rep #$20
        stz r12
        rts
differ: rep #$20
        lda #1
        bcs greater
        lda #$FFFF
greater:
        sta r12
        rts
.endproc

.proc bcmp
        jmp memcmp
.endproc
