; Interrupts share the page of stack at $0100, which the classic Control Panel nearly fills. This is
; what a tick takes of it before it reaches the driver's own stack, and some to spare.
TICK_STACK_BYTES = 96

; A heartbeat task: its header, and then its code, which is called with 8-bit registers.
.proc heartbeat_task
        .dword 0                ; the next task
ticks:  .word 1                 ; until this one runs
        .word $A55A
        php
        rep #$30
        lda #1
        sta f:ticks + (CODE_BANK << 16)
        tsc
        cmp #$0100 + TICK_STACK_BYTES
        bcc skip
        ENTER spinwriter_tick
skip:   plp
        rtl
.endproc
