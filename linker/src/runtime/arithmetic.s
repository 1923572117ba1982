; The integer helpers that LLVM calls (TI's SLAA534, chapter 6). Operands are r12 and r13, or
; r13:r12 and r15:r14, or r11 to r8 and r15 to r12; the result starts at r12.

.proc __mspabi_mpyi
        lda r12
        cmp r13
        bcs ordered
        ldx r13                 ; the loop ends when the smaller factor runs out of bits
        sta r13
        stx r12
ordered:
        lda #0
        bra test
add:    clc
        adc r12
double: asl r12
test:   lsr r13
        bcs add
        bne double
        sta r12
        rts
.endproc

.proc __mspabi_mpyl
        lda r15
        cmp r13
        bcc ordered
        bne swap
        lda r14
        cmp r12
        bcc ordered
swap:   ldx r12
        ldy r14
        stx r14
        sty r12
        ldx r13
        ldy r15
        stx r15
        sty r13
ordered:
        ldx #0                  ; the product is Y:X
        txy
        bra test
add:    txa
        clc
        adc r12
        tax
        tya
        adc r13
        tay
double: asl r12
        rol r13
test:   lsr r15
        ror r14
        bcs add
        bne double
        lda r15
        bne double
        stx r12
        sty r13
        rts
.endproc

.proc __mspabi_mpyll
.repeat 4, n
        stz t0 + 2 * n
.endrepeat
        ldy #64
bit_:   asl t0
        rol t1
        rol t2
        rol t3
        asl r12
        rol r13
        rol r14
        rol r15
        bcc next
        clc
.repeat 4, n
        lda t0 + 2 * n
        adc r8 + 2 * n
        sta t0 + 2 * n
.endrepeat
next:   dey
        bne bit_
        jmp result_from_t0
.endproc

.proc result_from_t0
.repeat 4, n
        lda t0 + 2 * n
        sta r12 + 2 * n
.endrepeat
        rts
.endproc

; Also leaves the remainder in A.
.proc __mspabi_divu
        lda #0
        ldx #16
        asl r12
bit_:   rol a
        bcs fits                ; the remainder has 17 bits, so the divisor goes into it
        cmp r13
        bcc next
fits:   sbc r13
        sec
next:   rol r12
        dex
        bne bit_
        rts
.endproc

.proc __mspabi_remu
        jsr __mspabi_divu
        sta r12
        rts
.endproc

; Also leaves the remainder in t1:t0.
.proc __mspabi_divul
        stz t0
        stz t1
        ldy #32
bit_:   asl r12
        rol r13
        rol t0
        rol t1
        bcs fits
        lda t0
        cmp r14
        lda t1
        sbc r15
        bcc next
fits:   lda t0
        sbc r14
        sta t0
        lda t1
        sbc r15
        sta t1
        inc r12
next:   dey
        bne bit_
        rts
.endproc

.proc __mspabi_remul
        jsr __mspabi_divul
        lda t0
        sta r12
        lda t1
        sta r13
        rts
.endproc

; Divides r11:r8 by r15:r12. The quotient replaces the dividend, and the remainder is in t3:t0.
.proc divide_64
.repeat 4, n
        stz t0 + 2 * n
.endrepeat
        ldy #64
bit_:   asl r8
        rol r9
        rol r10
        rol r11
.repeat 4, n
        rol t0 + 2 * n
.endrepeat
        bcs fits
        sec
.repeat 4, n
        lda t0 + 2 * n
        sbc r12 + 2 * n
.endrepeat
        bcc next
fits:
.repeat 4, n
        lda t0 + 2 * n
        sbc r12 + 2 * n
        sta t0 + 2 * n
.endrepeat
        inc r8
next:   dey
        bne bit_
        rts
.endproc

; Negates the Y words at direct-page offset X.
.proc negate_words
        sec
word:   lda #0
        sbc 0,x
        sta 0,x
        inx
        inx
        dey
        bne word
        rts
.endproc

.macro NEGATE_IF_MINUS sign, first, words
        lda sign
        bpl :+
        ldx #first
        ldy #words
        jsr negate_words
:
.endmacro

; Makes both operands positive. t5 gets the quotient's sign and t6 the remainder's.
.macro TAKE_SIGNS left, right, words
        lda left + 2 * words - 2
        sta t6
        eor right + 2 * words - 2
        sta t5
        NEGATE_IF_MINUS t6, left, words
        NEGATE_IF_MINUS right + 2 * words - 2, right, words
.endmacro

; The 64-bit dividend is partly in registers that a callee must keep.
.macro SAVE_DIVIDEND
        pei (r8)
        pei (r9)
        pei (r10)
.endmacro

.proc restore_dividend
        pla
        sta r10
        pla
        sta r9
        pla
        sta r8
        rts
.endproc

.macro TAKE_QUOTIENT
.repeat 4, n
        lda r8 + 2 * n
        sta r12 + 2 * n
.endrepeat
.endmacro

.proc __mspabi_divi
        TAKE_SIGNS r12, r13, 1
        jsr __mspabi_divu
        NEGATE_IF_MINUS t5, r12, 1
        rts
.endproc

.proc __mspabi_remi
        TAKE_SIGNS r12, r13, 1
        jsr __mspabi_remu
        NEGATE_IF_MINUS t6, r12, 1
        rts
.endproc

.proc __mspabi_divli
        TAKE_SIGNS r12, r14, 2
        jsr __mspabi_divul
        NEGATE_IF_MINUS t5, r12, 2
        rts
.endproc

.proc __mspabi_remli
        TAKE_SIGNS r12, r14, 2
        jsr __mspabi_remul
        NEGATE_IF_MINUS t6, r12, 2
        rts
.endproc

.proc __mspabi_divull
        SAVE_DIVIDEND
        jsr divide_64
        TAKE_QUOTIENT
        jmp restore_dividend
.endproc

.proc __mspabi_remull
        SAVE_DIVIDEND
        jsr divide_64
        jsr result_from_t0
        jmp restore_dividend
.endproc

.proc __mspabi_divlli
        SAVE_DIVIDEND
        TAKE_SIGNS r8, r12, 4
        jsr divide_64
        TAKE_QUOTIENT
        NEGATE_IF_MINUS t5, r12, 4
        jmp restore_dividend
.endproc

.proc __mspabi_remlli
        SAVE_DIVIDEND
        TAKE_SIGNS r8, r12, 4
        jsr divide_64
        jsr result_from_t0
        NEGATE_IF_MINUS t6, r12, 4
        jmp restore_dividend
.endproc

; The 32-bit shifts take their count in r14's low byte.
.macro SHIFT_32 first, second, third
        lda r14
        and #$FF
        beq done
        tax
        lda r13
bit_:   first
        second
        third
        dex
        bne bit_
        sta r13
done:   rts
.endmacro

.proc __mspabi_slll
        SHIFT_32 {asl r12}, {rol a}
.endproc

.proc __mspabi_srll
        SHIFT_32 {lsr a}, {ror r12}
.endproc

.proc __mspabi_sral
        SHIFT_32 {cmp #$8000}, {ror a}, {ror r12}
.endproc

; LLVM gives these a 16-bit overflow flag, and Rust's library writes 32 bits to it. Its address is
; the stack argument at `argument`; the word after it is put back.
.macro KEEP_WORD_AFTER_FLAG argument, library_function
        ldy #argument
        lda (r1),y
        tax
        phx
        lda a:2,x
        pha
        jsr library_function
        pla
        plx
        sta a:2,x
        rts
.endmacro

.proc __mulosi4
        KEEP_WORD_AFTER_FLAG 0, library___mulosi4
.endproc

.proc __mulodi4
        KEEP_WORD_AFTER_FLAG 8, library___mulodi4
.endproc
