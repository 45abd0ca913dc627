// explorer.exe FILE [ARGUMENTS] opens a file as a double click does: through the shell, from
// a parent of that name, with no console and no standard streams. It ends with the program's status.
#define COBJMACROS
#include <shlobj.h>

// follow takes a shortcut's program and folder, since Wine's shell returns no process for a shortcut.
static void follow(SHELLEXECUTEINFOW *start) {
	static wchar_t program[MAX_PATH], folder[MAX_PATH];
	IShellLinkW *link;
	IPersistFile *file;
	if (SUCCEEDED(CoCreateInstance(&CLSID_ShellLink, NULL, CLSCTX_INPROC_SERVER, &IID_IShellLinkW, (void **)&link)) &&
		SUCCEEDED(IShellLinkW_QueryInterface(link, &IID_IPersistFile, (void **)&file)) &&
		SUCCEEDED(IPersistFile_Load(file, start->lpFile, STGM_READ))) {
		IShellLinkW_GetPath(link, program, MAX_PATH, NULL, 0);
		IShellLinkW_GetWorkingDirectory(link, folder, MAX_PATH);
		start->lpFile = program;
		start->lpDirectory = folder;
	}
}

int wmain(int count, wchar_t **args) {
	SHELLEXECUTEINFOW start = {.cbSize = sizeof start, .fMask = SEE_MASK_NOCLOSEPROCESS | SEE_MASK_NOASYNC | SEE_MASK_FLAG_NO_UI,
		.lpFile = args[1], .lpParameters = count > 2 ? args[2] : NULL, .nShow = SW_SHOWNORMAL};
	DWORD status = 100;
	FreeConsole();
	SetStdHandle(STD_INPUT_HANDLE, NULL);
	SetStdHandle(STD_OUTPUT_HANDLE, NULL);
	SetStdHandle(STD_ERROR_HANDLE, NULL);
	CoInitialize(NULL);
	if (wcsstr(start.lpFile, L".lnk")) {
		follow(&start);
	}
	if (ShellExecuteExW(&start) && WaitForSingleObject(start.hProcess, INFINITE) == WAIT_OBJECT_0) {
		GetExitCodeProcess(start.hProcess, &status);
	}
	return status;
}
