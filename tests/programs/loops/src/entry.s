.proc start
        ENTER run_loop
        rtl
.endproc
