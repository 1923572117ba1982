; The way into Rust from outside, and the way back out of a panic.

.importzp CODE_BANK, DATA_BANK

; For long addressing: `lda f:CODE_LONG + label`.
CODE_LONG       = CODE_BANK << 16
DATA_LONG       = DATA_BANK << 16

; The direct page. r4 to r15 are the MSP430's registers and r1 is Rust's stack pointer.
; A procedure may change r11 to r15, r0, r2, r3 and t0 to t6.
.repeat 16, n
.ident(.sprintf("r%d", n)) = 2 * n
.endrepeat
.repeat 7, n
.ident(.sprintf("t%d", n)) = 32 + 2 * n
.endrepeat
unwind_to       = 46            ; the machine stack pointer that a panic returns through
frame           = 48            ; the machine stack pointer before this page was made
DIRECT_PAGE     = 50

.macro RUNTIME_STATE
innermost_page: .res 2          ; of the Rust code that is running; 0 if none is
.endmacro

; A program that needs more defines RUST_STACK_BYTES.
.macro RUST_STACK
.ifdef RUST_STACK_BYTES
        .res RUST_STACK_BYTES
.else
        .res 1536
.endif
rust_stack_top:
.endmacro

; Calls extern "C" fn(stack: Far<T>, caller_page: u16, x: u16) -> u16, where `stack` points at the
; last byte pushed before the macro. Needs 16-bit registers. A gets the result, or $FFFF after a
; panic; X is lost, and all else is kept.
.macro ENTER function
        ENTER_WITH_MASK function, $FFFF
.endmacro

; The same on a page boundary, which saves a cycle in most instructions and can cost 255 bytes of stack.
.macro ENTER_ALIGNED function
        ENTER_WITH_MASK function, $FF00
.endmacro

.macro ENTER_WITH_MASK function, mask
        phy
        ldy #function
        lda #mask
        jsr enter_rust
        ply
.endmacro

; Y: the function. A: a mask for the direct page's address.
.proc enter_rust
        php
        phb
        phd
        phx
        pha                     ; 1,s mask; 3,s X; 5,s D; 7,s B; 8,s P; 9,s return; 11,s Y
        cld
        tsx
        txa
        sec
        sbc #DIRECT_PAGE - 1
        and 1,s
        tcd
        dec a
        tcs
        stx frame
        lda f:3,x
        sta r15
        lda f:5,x
        sta r14
        txa
        clc
        adc #13
        sta r12
        stz r13
        sep #$20
        .a8
        lda #DATA_BANK
        pha
        plb
        rep #$20
        .a16
        lda #rust_stack_top
        ldx a:innermost_page
        phx
        beq outermost
        lda f:r1,x              ; carry on below the frames of the code that was running
outermost:
        sta r1
        tdc
        sta a:innermost_page
        tya
        jsr call_with_unwinding
        pla
        sta a:innermost_page
        ldy r12
        ldx frame
        txs
        pla
        plx
        tya
        pld
        plb
        plp
        rts
.endproc

; Calls the function in A so that a panic comes back here.
.proc call_with_unwinding
        tsx
        stx unwind_to
        dec a
        pha
        rts
.endproc

; Where every panic goes. Nothing is dropped on the way.
.proc abort
        ldx unwind_to
        txs
        lda #$FFFF
        sta r12
        rts
.endproc

; extern "C" fn(data: *mut T, body: extern "C" fn(*mut T) -> u16) -> u16: $FFFF after a panic.
.proc catch_panic
        pei (unwind_to)
        pei (r1)
.repeat 7, n
        pei (r4 + 2 * n)
.endrepeat
        lda r13
        jsr call_with_unwinding
        ldx #r10 - r4
restore:
        pla
        sta r4,x
        dex
        dex
        bpl restore
        pla
        sta r1
        pla
        sta unwind_to
        rts
.endproc
