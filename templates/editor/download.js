import { address, ask, tell, tellError } from "./server.js";

export async function download(format, state) {
  tell(`Making the ${format === "pdf" ? "PDF" : "Word document"}…`);
  try {
    const response = await ask(address("/download", { format, market: document.getElementById("market")?.value ?? "" }));
    const link = document.createElement("a");
    link.download = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
    link.href = URL.createObjectURL(await response.blob());
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    const reminder = [
      state.open_points ? "Read the warnings and questions before you sign it." : "",
      state.is_unsaved ? "The device has unsaved changes: press Save to keep them." : "",
    ];
    tell([`${link.download} is in your downloads.`, ...reminder, ...JSON.parse(response.headers.get("X-Notices"))].join(" "));
  } catch (error) {
    tellError(error);
  }
}
