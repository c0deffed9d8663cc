<?xml version="1.0" encoding="utf-8"?>
<Presentation>
  <BrowseOptions PageSize="100"/>
  <PresentationMap type="Search">
    <Match>
      <SearchCategories>
        <Category id="artists" mappedId="search:artists"/>
        <Category id="albums" mappedId="search:albums"/>
        <Category id="tracks" mappedId="search:tracks"/>
        <Category id="playlists" mappedId="search:playlists"/>
      </SearchCategories>
    </Match>
  </PresentationMap>
  <PresentationMap type="NowPlayingRatings">
    <Match propname="liked" value="0">
      <Ratings>
        <Rating Id="1" AutoSkip="NEVER" StringId="LIKE" OnSuccessStringId="LIKE">
          <Icon Controller="universal" LastModified="00:00:00 1 Dec 2026" Uri="{icons}/like.svg"/>
        </Rating>
        <Rating Id="-1" AutoSkip="NEVER" StringId="DISLIKE" OnSuccessStringId="DISLIKE">
          <Icon Controller="universal" LastModified="00:00:00 1 Dec 2026" Uri="{icons}/dislike.svg"/>
        </Rating>
      </Ratings>
    </Match>
    <Match propname="liked" value="1">
      <Ratings>
        <Rating Id="0" AutoSkip="NEVER" StringId="UNLIKE" OnSuccessStringId="UNLIKE">
          <Icon Controller="universal" LastModified="00:00:00 1 Dec 2026" Uri="{icons}/liked.svg"/>
        </Rating>
        <Rating Id="-1" AutoSkip="NEVER" StringId="DISLIKE" OnSuccessStringId="DISLIKE">
          <Icon Controller="universal" LastModified="00:00:00 1 Dec 2026" Uri="{icons}/dislike.svg"/>
        </Rating>
      </Ratings>
    </Match>
  </PresentationMap>
</Presentation>
