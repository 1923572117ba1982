; Stands in for InstallWithStats while a picture plays. A and Y are the Font Manager's work area.
.proc install_with_stats_patch
        phk
        pha
        pha
        lda f:DATA_LONG + SKIPS_FONTS
        bne skip
        lda f:DATA_LONG + NEXT_INSTALL_WITH_STATS + 1
        sta 4,s
        lda f:DATA_LONG + NEXT_INSTALL_WITH_STATS
        sta 3,s
        pla
        rtl

; Reports the font that was asked for as installed.
skip:   phd
        tsc
        tcd                     ; 1 D; 3 five spare bytes; 8 return addresses; 14 result; 20 font ID
        ldy #4
        lda #1                  ; "was in memory", so that the caller does not try to purge it
        sta [14],y
        ldy #2
        lda 22
        sta [14],y
        lda 20
        sta [14]
        pld
        tsc
        clc
        adc #5
        tcs
        ldy #0
        lda #10
        jmp leave_tool
.endproc
