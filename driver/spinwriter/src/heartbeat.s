; A heartbeat task: its header, and then its code, which is called with 8-bit registers.
.proc heartbeat_task
        .dword 0                ; the next task
ticks:  .word 1                 ; until this one runs
        .word $A55A
        php
        rep #$30
        lda #1
        sta f:ticks + (CODE_BANK << 16)
        ENTER spinwriter_tick
        plp
        rtl
.endproc
