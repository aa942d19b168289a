namespace MbiSbm.Pipeline.Tests;

public sealed class ActivityTests
{
    [Fact]
    public void A_report_has_the_dates_the_months_and_the_hours_of_the_networks_edits()
    {
        using Tool tool = new();
        tool.Files.Write(
            "edits.csv",
            """
            title,user,timestamp
            Café,192.0.2.1,2015-12-31T23:59:59Z
            Café,192.0.2.2,2016-02-01T00:00:00Z
            B,192.0.2.1,2016-02-29T07:10:00Z
            B,192.0.2.2,2016-02-29T07:20:00Z
            B,192.0.2.3,2016-01-15T12:00:00Z
            Outside the core,192.0.2.1,2016-01-15T12:00:00Z
            """
        );

        tool.RunRecipe("[[source]]\nwiki = 'en'\nfiles = ['edits.csv']\n[model]\nk = 1").Succeeded();

        Assert.Contains("The edits date from 2015-12-31 to 2016-02-29.", tool.Files.Read("out/report/index.html"));
        Assert.Equal(
            "month,edits\n2015-12,1\n2016-01,0\n2016-02,3\n",
            tool.Files.Read("out/report/figures/months_1.csv")
        );
        Assert.Equal(
            ["hour,share", "0,0.25", "7,0.5", "23,0.25"],
            File.ReadLines(tool.Files["out/report/figures/rhythm_1.csv"]).Where(line => line is not [.., ',', '0'])
        );
    }
}
