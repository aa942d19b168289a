<?php
// Writes the names and aliases of every language's namespaces, from an installed MediaWiki.
// usage: php tools/namespaces.php /usr/share/mediawiki > src/Ingest/Revisions/namespaces.txt
//
// What Wikimedia configures for single wikis is not in MediaWiki. It comes from the site configurations that Parsoid
// ships, and for other wikis from tools/namespaces.json.
$root = $argv[1];
$canonical = [ 1 => 'TALK', 'USER', 'USER_TALK', 'PROJECT', 'PROJECT_TALK', 'FILE', 'FILE_TALK', 'MEDIAWIKI',
    'MEDIAWIKI_TALK', 'TEMPLATE', 'TEMPLATE_TALK', 'HELP', 'HELP_TALK', 'CATEGORY', 'CATEGORY_TALK',
    -1 => 'SPECIAL', -2 => 'MEDIA', 0 => 'MAIN' ];
foreach ( $canonical as $number => $name ) {
    define( "NS_$name", $number );
}
$own = json_decode( file_get_contents( __DIR__ . '/namespaces.json' ), true );

function messages( string $file ): array {
    [ $fallback, $namespaceNames, $namespaceAliases, $namespaceGenderAliases ] = [ '', [], [], [] ];
    if ( is_file( $file ) ) {
        require $file;
    }
    return [ array_filter( array_map( 'trim', explode( ',', $fallback ?: '' ) ) ), $namespaceNames, $namespaceAliases,
        $namespaceGenderAliases ];
}

function line( string $wiki, array $entries ): void {
    $names = [];
    foreach ( $entries as [ $number, $name ] ) {
        $name = strtr( $name, '_', ' ' );
        if ( is_int( $number ) && $number > 0 && $name !== '' && !strpbrk( $name, '{$' ) ) {
            $names[mb_strtolower( $name )] ??= "$number=$name";
        }
    }
    echo $wiki, "\t", implode( "\t", $names ), "\n";
}

$file = fn ( $code ) => "$root/languages/messages/Messages" . ucfirst( strtr( $code, '-', '_' ) ) . '.php';
$modules = messages( "$root/extensions-core/Scribunto/Scribunto.namespaces.php" )[1];
$codes = array_map( fn ( $path ) => strtolower( strtr( substr( basename( $path, '.php' ), 8 ), '_', '-' ) ),
    glob( "$root/languages/messages/Messages*.php" ) );
foreach ( [ '*' => 'en' ] + $own['languages'] + array_combine( $codes, $codes ) as $wiki => $code ) {
    $entries = [];
    $site = "$root/vendor/wikimedia/parsoid/baseconfig/" . strtr( $wiki, '-', '_' ) . 'wiki.json';
    $query = is_file( $site ) ? json_decode( file_get_contents( $site ), true )['query'] : [];
    foreach ( $query['namespaces'] ?? [] as $space ) {
        $entries[] = [ $space['id'], $space['name'] ?? $space['*'] ];
    }
    foreach ( $query['namespacealiases'] ?? [] as $space ) {
        $entries[] = [ $space['id'], $space['alias'] ?? $space['*'] ];
    }
    $project = $own['wikipedia'][$wiki] ?? 'Wikipedia';
    $entries[] = [ 4, $project ];
    foreach ( $own['further'][$wiki] ?? [] as $name => $number ) {
        $entries[] = [ $number, $name ];
    }
    foreach ( [ $code, ...messages( $file( $code ) )[0] ] as $language ) {
        [ , $names, $aliases, $genders ] = messages( $file( $language ) );
        foreach ( $names + ( $modules[$language] ?? [] ) as $number => $name ) {
            $entries[] = [ $number, $name ];
        }
        foreach ( $aliases as $name => $number ) {
            $entries[] = [ $number, $name ];
        }
        foreach ( $genders as $number => $forms ) {
            array_push( $entries, ...array_map( fn ( $name ) => [ $number, $name ], array_values( $forms ) ) );
        }
    }
    // The project's talk namespace holds the project's name, in some languages inflected.
    $forms = $own['inflected'][$wiki] ?? $project;
    line( $wiki, array_map( fn ( $entry ) =>
        [ $entry[0], str_replace( '$1', $project, preg_replace( '/\{\{grammar:\w+\|\$1\}\}/i', $forms, $entry[1] ) ) ],
        $entries ) );
}
