using System.Globalization;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>The positions of an edge list's columns. The weight's is -1 if it has none.</summary>
/// <param name="Page">The pages'.</param>
/// <param name="User">The users'.</param>
/// <param name="Weight">The weights'.</param>
/// <param name="NameSides">Whether it is known that each column holds one side, and not either end of an edge.</param>
internal sealed record EdgeColumns(int Page, int User, int Weight, bool NameSides)
{
    public static readonly Column Pages = new(
        "page",
        ["source", "from", "page_id", "page_title", "title", "article", "page_name", "article_title", "item", "item_id"]
    );
    public static readonly Column Users = new(
        "user",
        ["target", "to", "user_id", "user_name", "editor", "actor_name", "user_text", "rev_user_text", "contributor"]
    );
    public static readonly Column Weights = new(
        "weight",
        "edits",
        "count",
        "value",
        "n",
        "freq",
        "n_edits",
        "num_edits",
        "edit_count",
        "total_edits",
        "counts",
        "frequency"
    );

    /// <param name="table">The list.</param>
    /// <param name="sample">Its first rows, unless its headers settle everything.</param>
    /// <param name="options">The columns that the user chose.</param>
    public static EdgeColumns Of(Table table, string[][] sample, NetworkFileOptions options)
    {
        int page = table.Find(Pages);
        int user = table.Find(Users);
        int weight = table.Find(Weights);
        int? givenPage = Given(table, options.Pages);
        int? givenUser = Given(table, options.Users);
        bool isSure = (givenPage ?? givenUser) is not null || (page >= 0 && user >= 0);

        // Choosing the other side's column swaps the two.
        (page, user) = (givenPage ?? (givenUser == page ? user : page), givenUser ?? (givenPage == user ? page : user));
        Queue<int> free = new(
            Enumerable
                .Range(0, table.Headers.Count)
                .Where(column =>
                    column != page && column != user && column != weight && !IsIndex(table.Headers[column])
                )
        );
        int lacking = (page < 0 ? 1 : 0) + (user < 0 ? 1 : 0);
        if (free.Count > lacking && free.Peek() == 0 && EdgeHeading.NumbersRows(sample))
        {
            free.Dequeue();
        }

        if ((page == user && page >= 0) || free.Count < lacking)
        {
            throw new TableShape(Pages, Users).NoHeader(table.Path, string.Join(", ", table.Headers), table.Options);
        }

        page = page < 0 ? free.Dequeue() : page;
        user = user < 0 ? free.Dequeue() : user;
        if (weight < 0 && free.Count == 1 && table.Headers[free.Peek()] is "0" or "2" or "V3" or "X3" or "size")
        {
            weight = free.Dequeue();
            table.TellRole(weight, "weight");
        }

        table.TellRole(page, "page");
        table.TellRole(user, "user");
        foreach (int column in free)
        {
            table.TellRole(column, "not used");
        }

        if (!isSure)
        {
            table.Options.Warn(
                $"{table.Path}: its first row was taken for headers, {Table.Quote(table.Headers[page])} for the "
                    + $"pages and {Table.Quote(table.Headers[user])} for the users"
                    + $"{(free.Count > 0 ? ", and the others are not used" : "")}. "
                    + "To choose, give --pages and --users, or head the columns page and user."
            );
        }

        return new(
            page,
            user,
            weight,
            Pages.Find([Column.Fold(table.Headers[page])], table.Options) == 0
                && Column.Fold(table.Headers[page]) is not ("source" or "from")
        );
    }

    /// <summary>pandas and R number the rows in a column without a header.</summary>
    private static bool IsIndex(string header) => Column.Fold(header) is "" or "unnamed0" or "index";

    private static int? Given(Table table, string? name) =>
        name is null ? null
        : table.HasHeader && table.Headers.Select(Column.Fold).ToList().IndexOf(Column.Fold(name)) is >= 0 and int found
            ? found
        : int.TryParse(name, CultureInfo.InvariantCulture, out int number)
        && number >= 1
        && number <= table.Headers.Count
            ? number - 1
        : throw new InvalidDataException($"{table.Path}: it has no column {Table.Quote(name)}.");
}
