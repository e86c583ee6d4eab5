"""The messaging protocol, through jupyter_client."""

import json
import os
import signal
import sys
import time
from pathlib import Path

import nbclient
import pexpect
import pytest
import zmq
from support import ENDLESS, PATIENCE, casewise, read_notebook, running_kernel, write_notebook


@pytest.mark.parametrize("channel", ["shell", "control"])
def test_kernel_info(kernel, channel):
    info = kernel.ask("kernel_info_request", channel).reply
    assert (info["protocol_version"], info["implementation"], info["supported_features"]) == ("5.4", "casewise", [])
    assert info["language_info"]["codemirror_mode"] == info["language_info"]["pygments_lexer"] == "julia"


def test_every_value_goes_out_as_latex_and_text(kernel):
    answer = kernel.run("f = x^2 - 1\nf\nf/2")
    assert answer.kinds == ["execute_input", "execute_result", "execute_result"]
    for result in answer.contents("execute_result"):
        assert set(result["data"]) == {"text/plain", "text/latex"}
        assert result["data"]["text/latex"].startswith("$$")
        assert result["execution_count"] == answer.reply["execution_count"] == 1


def test_only_stored_cells_count(kernel):
    assert kernel.run("1").reply["execution_count"] == 1
    silent = kernel.run("a = 5; a", silent=True)
    assert (silent.published, silent.reply["execution_count"]) == ([], 1)
    unstored = kernel.run("a", store_history=False)
    assert (unstored.texts, unstored.reply["execution_count"]) == (["5"], 1)
    assert kernel.run("1/0").reply["execution_count"] == 2
    history = kernel.ask("history_request", hist_access_type="tail", n=9, output=True).reply["history"]
    assert history == [[1, 1, ["1", "1"]], [1, 2, ["1/0", None]]]


def test_user_expressions_fail_separately(kernel):
    values = kernel.run("a = 3", user_expressions={"bad": "1/0", "good": "a + 1"}).reply["user_expressions"]
    assert (values["bad"]["status"], values["good"]["status"]) == ("error", "ok")
    assert values["good"]["data"]["text/plain"] == "4"


def test_an_error_quotes_its_line_and_changes_no_value(kernel):
    answer = kernel.run("a = 1\na = 2/0\na = 3")
    (error,) = answer.contents("error")
    assert (answer.reply["status"], answer.reply["ename"]) == ("error", error["ename"])
    assert "2 | a = 2/0" in "\n".join(error["traceback"])
    assert kernel.run("a").texts == ["1"]


@pytest.mark.parametrize(("stop_on_error", "status", "value"), [(True, "aborted", "a"), (False, "ok", "7")])
def test_cells_queued_behind_a_failure(kernel, stop_on_error, status, value):
    failing = kernel.client.execute(ENDLESS, stop_on_error=stop_on_error)
    queued = kernel.client.execute("a = 7")
    kernel.wait_for(failing, "display_data")
    kernel.manager.interrupt_kernel()
    assert kernel.reply(failing)["status"] == "error"
    reply = kernel.reply(queued)
    assert reply["status"] == status
    assert ("execution_count" in reply) == (status == "ok")
    assert kernel.run("a").texts == [value]


def test_cursors_count_code_points(kernel):
    code = "# 𝑥 😀\ngroeb + 1"
    reply = kernel.ask("complete_request", code=code, cursor_pos=code.index(" + 1")).reply
    assert "groebner" in reply["matches"]
    assert code[reply["cursor_start"] : reply["cursor_end"]] == "groeb"
    assert not kernel.ask("inspect_request", code="😀 ", cursor_pos=99, detail_level=0).reply["found"]


def test_there_are_no_comms(kernel):
    assert kernel.ask("comm_info_request").reply == {"status": "ok", "comms": {}}
    request = kernel.send("comm_open", {"comm_id": "c", "target_name": "widget", "data": {}})
    assert kernel.wait_for(request, "comm_close") == {"comm_id": "c", "data": {}}


@pytest.mark.parametrize("by_signal", [False, True])
def test_an_interrupt_keeps_the_values(kernel, by_signal):
    request = kernel.client.execute(f"kept = 41\nkept\nkept = {ENDLESS}")
    kernel.wait_for(request, "execute_result")
    if by_signal:
        os.kill(kernel.pid, signal.SIGINT)
    else:
        assert kernel.ask("interrupt_request", "control").reply == {"status": "ok"}
    assert kernel.reply(request)["ename"] == "Interrupted"
    assert kernel.run("kept + 1").texts == ["42"]


def test_heartbeat_and_control_answer_during_a_computation(kernel):
    kernel.wait_for(kernel.client.execute(ENDLESS), "execute_input")
    with zmq.Context.instance().socket(zmq.REQ) as heart:
        heart.connect(f"tcp://127.0.0.1:{kernel.manager.hb_port}")
        heart.send(b"ping")
        assert heart.poll(PATIENCE * 1000) and heart.recv() == b"ping"
    assert kernel.ask("kernel_info_request", "control").reply["status"] == "ok"


def test_progress_is_one_display_that_goes_away(kernel):
    request = kernel.client.execute(ENDLESS)
    first = kernel.wait_for(request, "display_data")
    second = kernel.wait_for(request, "update_display_data")
    assert first["transient"] == second["transient"] and first["data"] != second["data"]
    assert first["data"]["text/plain"].startswith("Working: ")
    kernel.manager.interrupt_kernel()
    assert [message["msg_type"] for message in kernel.until_idle(request)][-2:] == ["clear_output", "error"]


def test_progress_leaves_no_trace_in_a_notebook():
    notebook = read_notebook(write_notebook("slow.ipynb", ENDLESS, f"1 + 1\n{ENDLESS}"))
    nbclient.NotebookClient(notebook, allow_errors=True, extra_arguments=["--timeout", "1.6"]).execute()
    assert [output.output_type for output in notebook.cells[0].outputs] == ["error"]
    assert notebook.cells[1].outputs[0].data["text/plain"] == "2"
    assert "Working" not in json.dumps(notebook)


def test_a_flood_of_results_is_cut_visibly(kernel):
    answer = kernel.run("1\n" * 2500)
    assert len(answer.texts) == 2000
    assert "500 more results are not shown" in answer.contents("stream")[0]["text"]


@pytest.mark.parametrize("channel", ["shell", "control"])
def test_shutdown_replies_and_exits(kernel, channel):
    if channel == "control":
        kernel.wait_for(kernel.client.execute(ENDLESS), "execute_input")
    assert kernel.ask("shutdown_request", channel, restart=True).reply == {"status": "ok", "restart": True}
    assert kernel.manager.provisioner.process.wait(PATIENCE) == 0


@pytest.mark.parametrize("transport", ["tcp", "ipc"])
@pytest.mark.parametrize("killed", [False, True])
def test_a_restart_forgets_the_values(transport, killed):
    address = {"ip": "socket"} if transport == "ipc" else {}
    with running_kernel(environment={"TMPDIR": "."}, transport=transport, **address) as kernel:
        assert kernel.run("a = 1; a").texts == ["1"]
        kernel.manager.restart_kernel(now=killed)
        kernel.client.wait_for_ready(PATIENCE)
        assert kernel.run("a").texts == ["a"]
    assert killed or not os.listdir()


@pytest.mark.parametrize(
    "session", [{"key": b""}, *({"signature_scheme": f"hmac-{name}"} for name in ("md5", "sha1", "sha512"))], ids=str
)
def test_other_ways_of_signing(session):
    with running_kernel(session=session) as kernel:
        assert kernel.run("1 + 1").texts == ["2"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"curve_secretkey": "secret"}, "CurveZMQ"),
        ({"signature_scheme": "hmac-unknown"}, "hmac-unknown"),
        ({"transport": "pigeon"}, "pigeon"),
        ({"shell_port": 70000}, "shell_port"),
        ({"key": None}, "key"),
    ],
)
def test_a_bad_connection_file_is_refused(change, cause):
    ports = {f"{name}_port": port for port, name in enumerate(["shell", "iopub", "stdin", "control", "hb"], start=1)}
    Path("kernel.json").write_text(json.dumps({"transport": "ipc", "ip": "socket", "key": "key"} | ports | change))
    assert cause in casewise("kernel", "-f", "kernel.json", status=1).stderr


def test_a_port_in_use_is_named(kernel):
    assert "cannot listen on tcp://" in casewise("kernel", "-f", kernel.manager.connection_file, status=1).stderr


def test_jupyter_console():
    arguments = ["-m", "jupyter_console", "--kernel=casewise", "--ZMQTerminalInteractiveShell.color_scheme=nocolor"]
    environment = os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    with pexpect.spawn(sys.executable, arguments, env=environment, timeout=PATIENCE, encoding="utf-8") as console:

        def at_prompt(keys, answer):
            # The console switches bracketed paste on when it is ready for keys.
            console.expect_exact("\x1b[?2004h")
            console.send(keys)
            console.expect_exact(answer)

        at_prompt("(6 *\r", "...:")
        console.send("7)\r")
        console.expect_exact("42")
        at_prompt("\x1b[A", "7")
        time.sleep(0.2)
        console.send("\r")
        console.expect_exact("42")
        at_prompt("exit\r", "Shutting down kernel")
