using Viscount;
using Viscount.Cli;
using Viscount.Cli.Running;

// The vector kernels are compiled for the processor when first called, which takes about as long as parsing the call
// and reading a small scene. A count in a scene of one wall has another core do that meanwhile.
if (Environment.ProcessorCount > 1 && Array.Exists(args, word => word is "--at" or "--observers"))
{
    new Thread(() => new Visibility(new Scene([new(0, 1, 1, 1)])).CountAll([default])) { IsBackground = true }.Start();
}

using var interrupts = new Interrupts();
return App.Run(args, Terminal.OfProcess());
