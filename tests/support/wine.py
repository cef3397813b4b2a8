"""Windows programs under Wine."""
import signal

STATUS_CONTROL_C_EXIT = 0xC000013A


def on_drive(path):
    """Wine's drive Z: is this machine's root."""
    return "Z:" + str(path).replace("/", "\\")


def status_after(program, number):
    """The exit status of a program that this signal has stopped. Wine turns SIGINT into Ctrl-C."""
    is_for_windows = program.with_suffix(".exe").exists()
    return STATUS_CONTROL_C_EXIT & 0xFF if is_for_windows and number == signal.SIGINT else -number
