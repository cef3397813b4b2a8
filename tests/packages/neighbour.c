// What other Windows programs do to Overlace. Its command line is one of:
//   hold FILE       keeps the file open, as GDAL does in QGIS, until its standard input ends
//   stop COMMAND    starts the command with no console, and cancels it as the plugin does, when a byte comes
//   in
// The first prints a line when it has the file, and the second prints the command's exit status.
#include <stdio.h>
#include <windows.h>

int wmain(int count, wchar_t** words) {
  if (count != 3) return 2;
  if (wcscmp(words[1], L"hold") == 0) {
    FILE* file = _wfopen(words[2], L"rb");
    puts(file ? "holding" : "missing");
    fflush(stdout);
    getchar();
    return 0;
  }
  STARTUPINFOW start = {.cb = sizeof start};
  PROCESS_INFORMATION child;
  if (!CreateProcessW(NULL, words[2], NULL, NULL, FALSE, CREATE_NO_WINDOW, NULL, NULL, &start, &child))
    return 1;
  getchar();
  char name[40];
  snprintf(name, sizeof name, "overlace-stop-%lu", child.dwProcessId);
  SetEvent(OpenEventA(EVENT_MODIFY_STATE, FALSE, name));
  DWORD status = 0;
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &status);
  printf("%lx\n", status);
  return 0;
}
